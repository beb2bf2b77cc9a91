/** The lines of a UTF-8 stream, without their line feeds. */
export async function* linesOf(stream: ReadableStream<Uint8Array>): AsyncGenerator<string> {
  const decoder = new TextDecoder();
  let unfinished = "";
  for await (const chunk of stream) {
    const lines = decoder.decode(chunk, { stream: true }).split("\n");
    lines[0] = unfinished + lines[0];
    unfinished = lines.pop()!;
    yield* lines;
  }
  if (unfinished) yield unfinished;
}

export function writeAll(target: { writeSync(bytes: Uint8Array): number }, bytes: Uint8Array) {
  for (let done = 0; done < bytes.length;) done += target.writeSync(bytes.subarray(done));
}
