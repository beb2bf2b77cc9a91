// Gathers what a page's blocks print and leave behind, in whichever language they are written.
import type { JsonObject } from "../../../runtime/json.ts";
import { Output } from "../../script-host/output.ts";
import { formatValue } from "../stash.ts";

export interface BlockOutcome {
  /** Absent when the block could not hand it back. */
  stash?: JsonObject;
  /** The hashes and arrays that a Perl block ended with. */
  values?: unknown[];
  bindings?: string;
  /** Present when later blocks must not run; empty when there is nothing to show for that. */
  failure?: string;
  /** What the block printed stays, although it failed. */
  keepsOutput?: boolean;
}

export interface BlocksResult {
  stash: JsonObject;
  /** The stash for templates, where Perl left subs or objects in it. */
  liveStash?: JsonObject;
  /** HTML. */
  output: string;
  /** The script tags by which `Ajax` hands its URLs to the page. */
  bindings: string;
  /** Plain text. */
  errors: string[];
}

const MAX_OUTPUT_MB = 32;
const MAX_ERROR_BYTES = 1 << 20;

/** A dump can hold a visitor's text. Its quotes and arrows can open no tag, and stay as they are. */
function dumpOf(value: unknown): string {
  return `${formatValue(value).replaceAll("&", "&amp;").replaceAll("<", "&lt;")}\n`;
}

export class Transcript {
  readonly result: BlocksResult;
  /** How many blocks have ended, in success or failure. */
  finished = 0;
  private readonly stdout = new Output(MAX_OUTPUT_MB << 20);
  private readonly stderr = new Output(MAX_ERROR_BYTES);

  constructor(
    stash: JsonObject,
    private readonly decode: (bytes: Uint8Array) => string,
    private readonly onOverflow: (reason: string) => void,
  ) {
    this.result = { stash, output: "", bindings: "", errors: [] };
  }

  readonly onStdout = (chunk: Uint8Array): void => {
    this.stdout.add(chunk);
    if (this.stdout.truncated) this.onOverflow(`it printed more than ${MAX_OUTPUT_MB} MB.`);
  };

  readonly onStderr = (chunk: Uint8Array): void => this.stderr.add(chunk);

  /** Closes the account of one block. */
  add({ stash, values = [], bindings = "", failure, keepsOutput }: BlockOutcome): void {
    const printed = this.stdout.take();
    this.finished++;
    if (stash) this.result.stash = stash;
    if (failure === undefined || keepsOutput) {
      this.result.output += values.map(dumpOf).join("") + this.decode(printed);
      this.result.bindings += bindings;
    }
    const errors = [this.decode(this.stderr.take()), failure ?? ""];
    this.result.errors.push(...errors.filter((error) => error.trim()));
  }
}
