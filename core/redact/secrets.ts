// What a secret looks like: by its name, by its shape, and by being known. It imports nothing, so
// that quick commands can afford it.

export const REDACTED = "[REDACTED]";

/** Endings count too, for names such as `PGPASSWORD` and `authToken`. */
const SECRET_ENDING = /(TOKEN|SECRET|PASSWORD|PASSWD|PASSPHRASE|CREDENTIAL|APIKEY|COOKIE)S?\d*$/;
const SECRET_WORD = /^(KEYS?|PASS|PWD|PW|AUTH|AUTHORIZATION|CREDS|SALT|JWT|PAT|DSN|SIGNATURE)\d*$/;
const SECRET_NAME = /^(SSHPASS|SIG)$|WEBHOOK|CONNECTION_?STRING/;
/** These say where a secret is, or how it is asked for. */
const POINTER = /^PWD$|_(FILE|PATH|DIR|SOCK|HELPER|ASKPASS)$|^GIT_CONFIG_KEY_\d+$/;

/** Whether a variable, option or field of this name is likely to hold a secret. */
export function looksSecret(name: string): boolean {
  const spelled = name.replace(/([a-z\d])([A-Z])/g, "$1_$2").toUpperCase();
  const words = spelled.split(/[^A-Z\d]+/);
  if (POINTER.test(words.join("_"))) return false;
  return SECRET_NAME.test(spelled) ||
    words.some((word) => SECRET_ENDING.test(word) || SECRET_WORD.test(word));
}

/** Tokens whose issuers give them a recognisable start. */
const TOKEN_SHAPES = [
  /gh[pousr]_\w{20,}|github_pat_\w{20,}|glpat-[\w-]{20,}/,
  /npm_[A-Za-z\d]{30,}|pypi-[\w-]{40,}|hf_[A-Za-z\d]{30,}/,
  /xox[abeprs]-[\w-]{10,}|[sr]k_(?:live|test)_\w{10,}|sk-[\w-]{24,}/,
  /(?:AKIA|ASIA)[A-Z\d]{16}|AIza[\w-]{35}/,
  /eyJ[\w-]{8,}\.[\w-]{8,}\.[\w-]*/,
];

/** In each, the first group is kept and the second is the credential. */
const CREDENTIALS = [
  /()(-----BEGIN [A-Z ]*PRIVATE KEY[A-Z ]*-----[^]*?(?:-----END [A-Z ]+-----|$))/g,
  // People leave `@` and `/` unescaped in passwords, so this runs to the last `@`.
  /(:\/\/)([^\s/:@]*:(?!\d+\/)[^\s"'<>]*|(?!git@)[^\s/"'<>]+)(?=@)/g,
  /(^|[\s=])([\w.-]+:[^\s/@]+)(?=@[\w.-]+[:(]|@[\w.-]+$)/g,
  /(\b(?:authorization|cookie)["']?[ \t]*:[ \t]*["']?)([^\n"']+)/gi,
  /(\bBearer[ \t]+)([\w.~+/=-]{8,})/g,
  /((?:^|\s)(?:-u|--user)[ =]?)([^\s:]+:\S+)/g,
  /(\b(?:mysql\w*|mariadb[\w-]*|sshpass)\b[^\n]{0,200}?\s-p ?)(\S+)/g,
  new RegExp(`()\\b(${TOKEN_SHAPES.map(({ source }) => source).join("|")})`, "g"),
];

/** `name=`, `"name":` and `--name `, each of which a value follows. */
const LABEL = /(?<![\w.-])(?:([\w.-]+)(?:=|["'][ \t]*:[ \t]*|:[ \t]+)|--([\w-]+)[ \t]+(?!-))/g;
const LABELLED_VALUE = /"[^"]*"|'[^']*'|[^\s&;"']+/y;

type Replacer = (credential: string) => string;

function replaceLabelled(text: string, replace: Replacer): string {
  let result = "";
  let done = 0;
  for (const label of text.matchAll(LABEL)) {
    if (label.index < done || !looksSecret(label[1] ?? label[2])) continue;
    const start = LABELLED_VALUE.lastIndex = label.index + label[0].length;
    const value = LABELLED_VALUE.exec(text)?.[0];
    if (!value) continue;
    result += text.slice(done, start) + replace(value.replace(/^["']|["']$/g, ""));
    done = start + value.length;
  }
  return result + text.slice(done);
}

function replaceCredentials(text: string, replace: Replacer): string {
  const shaped = CREDENTIALS.reduce(
    (rest, pattern) => rest.replace(pattern, (_, kept, credential) => kept + replace(credential)),
    text,
  );
  return replaceLabelled(shaped, replace);
}

/** Masks anything that looks like a credential in a URL, a header, an option, a key or a token. */
export function maskCredentials(text: string): string {
  return replaceCredentials(text, () => REDACTED);
}

/** What `maskCredentials` would hide. Of `user:password`, only the password is a secret. */
export function credentialsIn(text: string): string[] {
  const found: string[] = [];
  replaceCredentials(text, (credential) => {
    if (credential !== REDACTED) found.push(credential.replace(/^[^\s:]*:|^(Bearer|Basic) /, ""));
    return REDACTED;
  });
  return found;
}

/** Below this length a value could be part of any word, so it is masked only where it stands alone. */
const DISTINCTIVE_LENGTH = 6;
const SWITCH = /^(true|false|yes|no|on|off|none|null)$/i;

/** A single letter, a yes and a no are not secrets. */
export function holdsSecret(value: string): boolean {
  return value.trim().length > 1 && !SWITCH.test(value);
}

export function escapeForPattern(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&");
}

function percentDecoded(value: string): string {
  try {
    return decodeURIComponent(value);
  } catch {
    return value;
  }
}

/** The forms of a value: unchanged, URL-encoded, JSON-escaped, and each of its lines. */
function spellingsOf(value: string): string[] {
  const inUrl = encodeURIComponent(value.toWellFormed());
  const lines = value.split("\n").filter((line) => line.length >= 2 * DISTINCTIVE_LENGTH);
  const spellings = [value, inUrl, percentDecoded(value), JSON.stringify(value).slice(1, -1)];
  return [...spellings, ...lines].map((spelling) => spelling.trim());
}

/** Makes a function that masks these values wherever they appear. */
export function valueMasker(values: string[]): (text: string) => string {
  const secrets = values.filter(holdsSecret);
  const patterns = [...new Set([REDACTED, ...secrets.flatMap(spellingsOf)])]
    .filter((spelling) => spelling.length > 1)
    .sort((a, b) => b.length - a.length)
    .map((spelling) => {
      const literal = escapeForPattern(spelling);
      if (spelling.length >= DISTINCTIVE_LENGTH) return literal;
      return `(?<![A-Za-z\\d]|\\d\\.)${literal}(?![A-Za-z\\d]|\\.\\d)`;
    });
  const pattern = new RegExp(patterns.join("|"), "g");
  return (text) => text.replace(pattern, REDACTED);
}

/** The secrets that these variables hold, whole or inside a longer value. */
export function secretsOf(variables: [name: string, value: string][]): string[] {
  return variables.flatMap(([name, value]) => {
    return looksSecret(name) ? [value, ...credentialsIn(value)] : credentialsIn(value);
  });
}
