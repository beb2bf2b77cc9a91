import { SaxesParser } from "saxes";
import { MAX_DEPTH, tooDeep } from "../limits.ts";
import { type Decoded, syntaxError } from "../source.ts";
import { emptyMap } from "../values.ts";
import { declareEntities } from "./xml-entities.ts";

class Element {
  text = "";
  members?: Record<string, unknown>;

  /** A name that comes again turns into a list. */
  add(name: string, value: unknown): void {
    const members = this.members ??= emptyMap();
    const earlier = members[name];
    if (Array.isArray(earlier)) earlier.push(value);
    else members[name] = earlier === undefined ? value : [earlier, value];
  }

  finish(): unknown {
    if (this.members && /[^ \t\n]/.test(this.text)) this.add("_text", this.text);
    return this.members ?? this.text;
  }
}

/** Names keep their prefixes, and `xmlns` declarations stay among the attributes. */
export default function readXml(source: Decoded): unknown[] {
  const parser = new SaxesParser();
  const open = [new Element()];
  // Blank lines before the declaration are forbidden, but templates often leave them.
  const start = Math.max(0, source.text.search(/\S/));
  function fail(problem: string): never {
    const offset = Math.min(start + parser.position, source.text.length) - 1;
    throw syntaxError(source, Math.max(0, offset), problem);
  }
  const addText = (text: string) => open.at(-1)!.text += text;

  parser.on("error", (error) => fail(error.message.replace(/^\d+:\d+: /, "")));
  parser.on("doctype", (doctype) => declareEntities(parser.ENTITIES, doctype, fail));
  parser.on("text", addText);
  parser.on("cdata", addText);
  parser.on("opentag", ({ attributes }) => {
    if (open.length > MAX_DEPTH) throw tooDeep(source.name);
    const element = new Element();
    if (Object.keys(attributes).length > 0) element.add("_attributes", attributes);
    open.push(element);
  });
  parser.on("closetag", ({ name }) => {
    const value = open.pop()!.finish();
    open.at(-1)!.add(name, value);
  });
  parser.write(source.text.slice(start)).close();
  return [open[0].members];
}
