import { indexOf, keysToTry, type Path } from "./path.ts";

/** The part of a document that a path can lead to. A reader may put null in place of the rest. */
export class Selection {
  static readonly ALL = new Selection({ text: "", steps: [] });

  private moves?: ReturnType<typeof keysToTry>;

  /** `done` counts the steps that led to this value. */
  constructor(private readonly path: Path, private readonly done = 0) {}

  private get isAll(): boolean {
    return this.done === this.path.steps.length;
  }

  inMap(key: string): Selection | null {
    if (this.isAll) return this;
    this.moves ??= keysToTry(this.path, this.done);
    const move = this.moves.find(([candidate]) => candidate === key);
    return move ? new Selection(this.path, this.done + move[1]) : null;
  }

  /** Any item may turn out to be the one that an index from the end means. */
  inList(index: number): Selection | null {
    if (this.isAll) return this;
    const wanted = indexOf(this.path.steps[this.done]);
    return wanted === index || wanted < 0 ? new Selection(this.path, this.done + 1) : null;
  }
}
