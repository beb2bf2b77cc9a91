// The two ways in which search words match. Both ignore case, and both need every word.

export type Matcher = (text: string) => boolean;

export function hasEveryWord(words: string[]): Matcher {
  const wanted = words.map((word) => word.toLowerCase());
  return (text) => {
    const lowered = text.toLowerCase();
    return wanted.every((word) => lowered.includes(word));
  };
}

/** A word as a regular expression. One that is none, such as `c++`, stands for itself. */
export function toPattern(word: string): RegExp {
  try {
    return new RegExp(word, "i");
  } catch {
    return new RegExp(RegExp.escape(word), "i");
  }
}

export function matchesEveryPattern(words: string[]): Matcher {
  const patterns = words.map(toPattern);
  return (text) => patterns.every((pattern) => pattern.test(text));
}
