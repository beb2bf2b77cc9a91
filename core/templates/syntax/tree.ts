// What the parser gives and the translator takes.

/** One part of `a.b(1).$c`. */
export interface PathStep {
  key: Expression;
  args: Expression[];
}

export type Expression =
  | { kind: "literal"; value: string | number }
  | { kind: "interpolation"; parts: Expression[] }
  | { kind: "list"; items: Expression[] }
  | { kind: "range"; from: Expression; to: Expression }
  | { kind: "hash"; entries: [Expression, Expression][] }
  | { kind: "variable"; path: PathStep[] }
  | { kind: "member"; target: Expression; path: PathStep[] }
  | { kind: "not"; operand: Expression }
  | { kind: "binary"; operator: string; left: Expression; right: Expression }
  | { kind: "choice"; condition: Expression; whenTrue: Expression; whenFalse: Expression }
  | ({ kind: "assignment" } & Assignment);

export interface Assignment {
  path: PathStep[];
  value: Expression;
}

/** The templates that a directive such as INCLUDE names, and the variables that they set. */
export interface Invocation {
  names: Expression[];
  assignments: Assignment[];
}

export interface Branch {
  line: number;
  /** Absent for ELSE and the default CASE. */
  test?: Expression;
  body: Statement[];
}

export interface Handler {
  /** Empty for a CATCH that takes every type. */
  type: string;
  body: Statement[];
}

export type Directive =
  | { kind: "text"; text: string }
  | { kind: "GET" | "CALL"; value: Expression }
  | { kind: "SET" | "DEFAULT"; assignments: Assignment[] }
  | { kind: "capture"; path: PathStep[]; body: Statement[] }
  | { kind: "group" | "PERL"; body: Statement[] }
  | { kind: "IF"; branches: Branch[] }
  | { kind: "SWITCH"; value: Expression; branches: Branch[] }
  | { kind: "FOREACH"; variable?: string; list: Expression; body: Statement[] }
  | { kind: "WHILE"; condition: Expression; body: Statement[] }
  | ({ kind: "INCLUDE" | "PROCESS" | "INSERT" } & Invocation)
  | ({ kind: "WRAPPER"; body: Statement[] } & Invocation)
  | { kind: "FILTER"; name: Expression; args: Expression[]; alias?: string; body: Statement[] }
  | { kind: "MACRO"; name: string; parameters: string[]; body: Statement[] }
  | { kind: "USE"; name: string; args: Expression[] }
  | { kind: "TRY"; body: Statement[]; handlers: Handler[]; final: Statement[] }
  | { kind: "THROW"; type: Expression; args: Expression[] }
  | { kind: "NEXT" | "LAST" | "RETURN" | "STOP" | "CLEAR" };

export type Statement = Directive & { line: number };

export interface Tree {
  body: Statement[];
  blocks: Map<string, Statement[]>;
  meta: Map<string, string | number>;
}

export function literal(value: string | number): Expression {
  return { kind: "literal", value };
}
