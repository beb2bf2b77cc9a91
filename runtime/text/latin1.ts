// A character for each byte, so that any bytes can be edited as text and written back. TextDecoder's
// "latin1" is Windows-1252, which would not give them back.

export function decodeLatin1(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => String.fromCharCode(byte)).join("");
}

export function encodeLatin1(text: string): Uint8Array {
  return Uint8Array.from(text, (character) => character.charCodeAt(0));
}
