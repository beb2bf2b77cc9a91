// The library parses. Its own conversion rounds numbers and takes quadratic time over aliases and
// repeated keys, so the tree is converted here.
import {
  type Alias,
  Composer,
  type Document,
  isAlias,
  isMap as isYamlMap,
  isScalar,
  Lexer,
  type ParsedNode,
  Parser,
  type Scalar,
  type YAMLMap,
} from "yaml";
import { UserError } from "../../../runtime/errors.ts";
import { exactNumber, formatExactJson, isMap } from "../exact-json.ts";
import { MAX_EXPANSION, tooDeep } from "../limits.ts";
import { type Source, syntaxError } from "../source.ts";
import { decimalNumber, emptyMap } from "../values.ts";

const OPTIONS = {
  schema: "core",
  intAsBigInt: true,
  resolveKnownTags: false,
  merge: false,
  uniqueKeys: false,
} as const;

/** The library takes about 300 bytes for each token of a document. */
const MAX_TOKENS = 6_000_000;

const FLOAT_TAG = "tag:yaml.org,2002:float";

/** What one value counts for, besides its text, when an alias repeats it. */
const NODE_WEIGHT = 4;

function scalarValue({ value, source, tag }: Scalar.Parsed): unknown {
  // The library takes `!!float 1` for text.
  if (tag === FLOAT_TAG && /^[-+]?(?:0|[1-9]\d*)$/.test(source)) return decimalNumber(`${source}.`);
  if (typeof value !== "number" && typeof value !== "bigint") return value;
  // 0755 is octal to one reader and decimal to the next, and 01234 is a postcode.
  if (/^[-+]?0\d/.test(source)) return source;
  if (typeof value === "bigint") return exactNumber(String(value));
  return /\d/.test(source) ? decimalNumber(source) : value;
}

function isMergeKey(key: ParsedNode | null): boolean {
  return isScalar(key) && key.type === "PLAIN" && key.value === "<<";
}

class Converter {
  readonly localTags = new Set<string>();
  /** Null while the anchored value is still being read. */
  private readonly anchors = new Map<string, { value: unknown; weight: number } | null>();
  private weight = 0;
  private repeatedWeight = 0;

  constructor(private readonly source: Source) {}

  document({ contents, errors: [error] }: Document.Parsed): unknown {
    if (error?.code === "RESOURCE_EXHAUSTION") throw tooDeep(this.source.name);
    if (error) throw syntaxError(this.source, error.pos[0], error.message);
    this.anchors.clear();
    return this.convert(contents);
  }

  private convert(node: ParsedNode | null): unknown {
    if (node === null) return null;
    if (isAlias(node)) return this.follow(node);
    if (node.tag?.startsWith("!") && node.tag !== "!") this.localTags.add(node.tag);
    if (node.anchor) this.anchors.set(node.anchor, null);
    const before = this.weight;
    this.weight += NODE_WEIGHT + (isScalar(node) ? node.source?.length ?? 0 : 0);
    const value = this.content(node);
    if (node.anchor) this.anchors.set(node.anchor, { value, weight: this.weight - before });
    return value;
  }

  private content(node: Exclude<ParsedNode, Alias>): unknown {
    if (isScalar(node)) return scalarValue(node);
    return isYamlMap(node) ? this.mapping(node) : node.items.map((item) => this.convert(item));
  }

  private follow(alias: Alias.Parsed): unknown {
    const target = this.anchors.get(alias.source);
    if (target === null) throw this.error(alias, `*${alias.source} is inside its own anchor`);
    if (!target) throw this.error(alias, `no anchor &${alias.source} comes before this alias`);
    this.weight += target.weight;
    this.repeatedWeight += target.weight;
    if (this.repeatedWeight <= MAX_EXPANSION) return target.value;
    throw this.error(alias, `aliases expand past the limit of ${MAX_EXPANSION} characters`);
  }

  private mapping(node: YAMLMap.Parsed): unknown {
    const own = emptyMap();
    const merged: unknown[] = [];
    for (const { key, value } of node.items) {
      if (isMergeKey(key)) {
        merged.push(...[this.convert(value)].flat());
        if (!merged.every(isMap)) throw this.error(key, "<< takes a mapping or a list of mappings");
        continue;
      }
      const name = this.keyName(key);
      if (name in own) throw this.error(key ?? node, `the key "${name}" is repeated`);
      own[name] = this.convert(value);
    }
    // Own keys win, then earlier merges. The first pass only settles the order of the keys.
    if (merged.length === 0) return own;
    return Object.assign(emptyMap(), ...merged, ...merged.toReversed(), own);
  }

  private keyName(key: ParsedNode | null): string {
    const value = this.convert(key);
    if (typeof value === "string") return value;
    return isScalar(key) ? key.source ?? "" : formatExactJson(value, { indent: 0 });
  }

  private error(node: ParsedNode, problem: string) {
    return syntaxError(this.source, node.range[0], problem);
  }
}

/** What a `---` with nothing after it leaves. */
function isBlank({ contents }: Document.Parsed): boolean {
  return contents === null || (isScalar(contents) && contents.value === null && !contents.source);
}

/** Counting is quick, whereas running out of memory takes minutes. */
function checkTokenCount({ name, text }: Source): void {
  if (text.length < MAX_TOKENS) return;
  let count = 0;
  for (const token of new Lexer().lex(text)) {
    count = token === "---" ? 0 : count + 1;
    if (count <= MAX_TOKENS) continue;
    throw new UserError(
      `Cannot read ${name}: a document in it passes the limit of ${MAX_TOKENS} tokens.`,
      "Split it into several documents with ---, or keep data of this size as JSON.",
    );
  }
}

export default function readYaml(source: Source): unknown[] {
  checkTokenCount(source);
  const converter = new Converter(source);
  const documents: unknown[] = [];
  for (const parsed of new Composer(OPTIONS).compose(new Parser().parse(source.text), true)) {
    const document = converter.document(parsed);
    if (!isBlank(parsed)) documents.push(document);
  }
  const tags = [...converter.localTags].join(", ");
  if (tags) source.note(`${source.name} has tags (${tags}); their values are read without them.`);
  return documents.length > 0 ? documents : [null];
}
