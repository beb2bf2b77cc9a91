// What errors look like in what programs print. Each pattern is tried on single lines.

/** Matches any of the patterns. */
function anyOf(...patterns: RegExp[]): RegExp {
  return new RegExp(patterns.map(({ source }) => source).join("|"));
}

/**
 * A quick first sieve: the first line of every error has one of these. Small patterns let the engine
 * skip ahead, and all of them take a third of the time of one that joins them.
 */
export const HINTS = [
  /rror(?!": ?(?:null|false|""))|panic|[Ff]atal/g,
  /ERR|FAT|FAI|CRI|SEV/g,
  /xception|Traceback|evel": ?[56]0/g,
  /not found|NotFound \(|ation fault|ed reference/g,
  /:in [`']|\.go:\d|: \*\*\*/g,
];

export const PYTHON_START = /^(?: +\+ Exception Group )?Traceback \(most recent call last\):/;
export const PYTHON_CHAIN = /^(?:During handling of the above|The above exception was the direct)/;

/** An exception's name, where it opens a message. */
export const EXCEPTION = anyOf(
  /^(?:Uncaught |Unhandled exception\. | ?[⨯✖×] |\s*\[?)(?:[\w$]+(?:\.|::))*(?:[A-Z][\w$]*)?(?:Error|Exception)(?: \[\w+\])?(?::|$| \()/,
  /^Exception in thread "/,
  /^(?:\w+::)+\w+ \(.*\):$/, // Rails
  /^\S+:\d+:in [`'].*': /, // Ruby
  /^\S+: .* \((?:\w+::)*\w*Error\)$/,
  /^(?:panic|fatal error): |\bhttp: panic serving /, // Go
  /^thread '.*' (?:\(\d+\) )?panicked at /, // Rust
);

export const COMPILER = anyOf(
  /^\S+(?::\d+){1,2}:? (?:- )?(?:fatal )?(?:error|ERROR)\b/, // gcc, clang, javac, tsc --pretty, mypy
  /^\S+\(\d+,\d+\): error /, // tsc, C#
  /^error(?:\[E\d+\]| TS\d+):|^(?:[✘X]|TS\d+) \[ERROR\]/, // rustc, tsc, esbuild, Deno
  /^\S+\.go:\d+:\d+: |^\S+: undefined reference to /,
);

/** A logger's level, after no more than a time and a few tags. */
const LEVEL =
  /^(?:[\d[(#]\S*\s+|[A-Z],? |[-|:] +|[\w.]+ [-|] |[AP]M ){0,7}[[ ]*(?:ERROR|ERR!?|FATAL|CRITICAL|SEVERE|\[(?:error|fatal)\])(?![\w=/])/;

export const LOGGED = anyOf(
  LEVEL,
  /^\s*\{.*"(?:@?level|log\.level|level_?name|severity|lvl)": ?(?:[56]0\b|"(?:[Ee]rror|ERROR|[Ff]atal|FATAL|[Cc]ritical|CRITICAL|d?panic)")/,
  /(?:^| )(?:level|lvl)=(?:error|ERROR|fatal|FATAL|panic)\b/,
  /^(?:[\d[]\S* +|[AP]M ){0,4}(?:[\w./-]+: )?(?:PHP |Internal server |Pre-transform )?(?:[Ee]rror|[Ff]atal(?: error)?|Parse error)(?: [\w ]{1,40})?:(?: |$)/,
  /^(?:[\d[]\S* +){1,4}(?:[A-Z]\w*)?(?:Error|Exception): /,
  /^\S+: .*(?:: not found|command not found|Segmentation fault)|^Segmentation fault/,
  /^\s*--- FAIL: |^FAILED /,
);

/** What a tool adds when the program that it ran has failed. It never names the cause. */
export const AFTERMATH = anyOf(
  /^npm (?:error|ERR!)|^error Command failed|^error: script ".*" exited/,
  /^g?make(?:\[\d+\])?: \*\*\* /,
  /^error: (?:could not compile|aborting due to|compilation failed)|^collect2: error: /,
);

/** Says nothing about the failure that it follows. */
export const SIGN_OFF = /^(?:Node\.js v\d|\(Use `node --trace|exit status \d|\s*$)/;

export const FRAME = /^\s+(?:at |from )\S/;

/** Lines that belong to the error above them. */
export const CONTINUATION = anyOf(
  /^[ \t]+\S/,
  /^[}\]]$|^Node\.js v\d/,
  /^Caused by:|^Did you mean\?/,
  /^\S+:\d+:in [`']/,
  /^goroutine \d+ |^\[signal |^created by |^exit status \d|^[\w./*()[\]-]+\(.*\)$/,
  /^stack backtrace:|^(?:note|help): |^(?:> )?\d+ +[|+~-]|^\.\.\.$/,
  /^\S+:\d+:\d+: note: |^compilation terminated/,
  /^Stack trace:|^#\d+ /,
);

/** Node's properties and version, Go's goroutines, causes, and excerpts of the source. */
export const AFTER_BLANK = anyOf(
  FRAME,
  /^Node\.js v\d|^goroutine \d+ |^Caused by:|^\S+:\d+:in [`']|^\s+\S+:\d+:\d+:$/,
);

/** Underlines the place in the line of source above it. */
export const POINTER = /^[\s|]*[~^]+\s*$/;

/** Lines that lead up to an error: where Node or Python found it, or in what gcc or Go did. */
export const SOURCE_HEADING = /^\S+:\d+$|^ {2}File ".*", line \d+$/;
export const COMPILER_HEADING =
  /^\S+: In (?:\w+ )*function |^In file included from |^# \S+$|: in function `/;
