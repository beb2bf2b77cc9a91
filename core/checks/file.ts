import { isAbsence } from "../../runtime/files/read.ts";
import { UserError } from "../../runtime/errors.ts";
import { spanInWords } from "../../runtime/text/durations.ts";
import { checkKind, pathIn } from "./kind.ts";

export default checkKind({
  title: "File age",
  unit: "s",
  options: {
    file: { type: "path", value: "PATH", label: "File", help: "Check that this file exists" },
    max_age: {
      type: "duration",
      value: "DURATION",
      label: "Maximum age",
      help: "It must have changed within this time",
    },
  },
  create: (path, { max_age: maxAge = Infinity }) => ({
    subject: path,
    async run(context) {
      const { mtime } = await Deno.stat(pathIn(context, path)).catch((error) => {
        throw isAbsence(error) ? new UserError("there is no such file") : error;
      });
      const ageMs = Math.max(0, Date.now() - Number(mtime));
      const value = Math.floor(ageMs / 1000);
      if (ageMs <= maxAge * 1000) return { value };
      const allowed = spanInWords(maxAge * 1000);
      return { value, failure: `it is ${spanInWords(ageMs)} old, and max_age is ${allowed}` };
    },
  }),
});
