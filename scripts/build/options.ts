import type * as esbuild from "esbuild";
import { ROOT } from "./folders.ts";

export const SHARED_OPTIONS: esbuild.BuildOptions = {
  absWorkingDir: ROOT,
  bundle: true,
  minify: true,
  legalComments: "none",
  logLevel: "warning",
};
