// The variables that decide which code a program runs, or where its settings come from. Whoever sets
// one runs code in git, a shell or an interpreter that we start for our own ends.
// No group may lie inside another.
const PATTERNS = [
  // Searching and shells.
  "PATH|PATHEXT|COMSPEC|SHELL|BASH_ENV|BASH_FUNC_.*|BASHOPTS|SHELLOPTS|PS4|PROMPT_COMMAND|ZDOTDIR",
  "FPATH|HOME|USERPROFILE|XDG_\\w+|TMPDIR|TEMP|TMP|TMUX_TMPDIR",
  // The dynamic loader and the C library.
  "LD_(PRELOAD|LIBRARY_PATH|AUDIT|DEBUG\\w*|PROFILE\\w*|ORIGIN_PATH)|DYLD_\\w+",
  "GCONV_PATH|LOCPATH|GLIBC_TUNABLES|OPENSSL_(CONF|ENGINES|MODULES)",
  // Programs that other programs start.
  "EDITOR|VISUAL|\\w*PAGER|BROWSER|LESS(OPEN|CLOSE)|\\w+_ASKPASS",
  "GIT_(CONFIG\\w*|EXEC_PATH|SSH\\w*|EXTERNAL_DIFF|\\w*EDITOR|PROXY_COMMAND|TEMPLATE_DIR|TRACE\\w*)",
  "GIT_(\\w*DIR|WORK_TREE|INDEX_FILE|\\w*OBJECT_DIRECTOR\\w+|ALLOW_PROTOCOL)",
  "DOCKER_(CONFIG|CLI_PLUGIN\\w*)|KUBECONFIG|(GH|CURL)_(CONFIG_DIR|HOME)|CLOUDSDK_PYTHON\\w*",
  // Interpreters, and the tools that choose and feed them.
  "NODE_(OPTIONS|PATH)|NPM_CONFIG_\\w+|YARN_\\w+|COREPACK_\\w+|BUN_OPTIONS|DENO_(?!CERT|TLS_)\\w+",
  "PERL5?(LIB|OPT|DB)|PERL_(MM_OPT|MB_OPT|CPANM_\\w+)|PIP_\\w+",
  "PYTHON(PATH|HOME|STARTUP|USERBASE|WARNINGS|BREAKPOINT|PLATLIBDIR|PYCACHEPREFIX)",
  "RUBY(OPT|LIB|PATH|GEMS_GEMDEPS)|GEM_(HOME|PATH)|BUNDLE_GEMFILE|PHPRC|PHP_INI_SCAN_DIR",
  "JAVA_(HOME|OPTS)|\\w*JAVA_(TOOL_)?OPTIONS|CLASSPATH|(MAVEN|GRADLE)_OPTS|DOTNET_(ROOT|STARTUP_HOOKS)",
  "GO(ROOT|FLAGS|ENV|TOOLCHAIN)|RUSTUP_\\w+|RUSTC\\w*|CARGO_HOME|LUA_(INIT|C?PATH)\\w*|ERL_[AZ]?FLAGS",
  "(PYENV|RBENV|NODENV|ASDF|MISE|NVM|VOLTA)_\\w+",
  // Our own.
  "DEVELOPER_DASHBOARD_TRUST_ALL|DASHBOARD_(SAVED_\\w+|LAUNCH_PATH)",
];

let choices: { start: string; pattern: RegExp }[] | undefined;

/** One pattern for them all takes a millisecond to compile, so only those that start alike are tried. */
function splitPatterns() {
  return PATTERNS.flatMap((line) => line.split(/\|(?![^(]*\))/)).map((source) => {
    return { start: /^[A-Z_]*(?![?*])/.exec(source)![0], pattern: new RegExp(`^${source}$`) };
  });
}

/** Case is ignored, as Windows and npm ignore it. */
export function isLoaderVariable(name: string): boolean {
  const upper = name.toUpperCase();
  choices ??= splitPatterns();
  return choices.some(({ start, pattern }) => upper.startsWith(start) && pattern.test(upper));
}
