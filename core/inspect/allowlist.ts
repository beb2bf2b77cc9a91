import { looksSecret } from "../redact/secrets.ts";

const SHOWN = new Set(
  [
    "PATH MANPATH HOME PWD SHELL USER USERNAME LOGNAME HOSTNAME TMPDIR TEMP TMP TZ",
    "LANG LANGUAGE TERM TERM_PROGRAM COLORTERM NO_COLOR EDITOR VISUAL PAGER",
    "DISPLAY WAYLAND_DISPLAY XDG_SESSION_TYPE XDG_CACHE_HOME XDG_CONFIG_HOME XDG_DATA_HOME",
    "HTTP_PROXY HTTPS_PROXY ALL_PROXY NO_PROXY SSL_CERT_FILE SSL_CERT_DIR NODE_EXTRA_CA_CERTS",
    "CC CXX LD_LIBRARY_PATH PKG_CONFIG_PATH CI WSL_DISTRO_NAME",
    "VIRTUAL_ENV CONDA_PREFIX CONDA_DEFAULT_ENV PYTHONPATH PYTHONHOME PYENV_ROOT PYENV_VERSION",
    "NODE_ENV NODE_PATH NVM_DIR DENO_DIR GOPATH GOROOT CARGO_HOME RUSTUP_HOME RUSTUP_TOOLCHAIN",
    "JAVA_HOME PERL5LIB PERL_LOCAL_LIB_ROOT",
    "OS COMSPEC PATHEXT SYSTEMROOT USERPROFILE PROCESSOR_ARCHITECTURE",
  ].flatMap((line) => line.split(" ")),
);
const LOCALE = /^LC_(ALL|COLLATE|CTYPE|MESSAGES|MONETARY|NUMERIC|TIME)$/;

/** Whether a variable's value may be shown. `added` are the user's own choices. */
export function isAllowlisted(name: string, added: string[]): boolean {
  if (looksSecret(name)) return false;
  return SHOWN.has(name.toUpperCase()) || LOCALE.test(name) || added.includes(name);
}

/** Whether all that it holds is the name of a person or of hosts. */
export function isPersonalVariable(name: string): boolean {
  return /^(USER|USERNAME|LOGNAME|HOSTNAME|\w+_PROXY)$/i.test(name);
}
