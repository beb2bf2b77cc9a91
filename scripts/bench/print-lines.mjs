// Prints 100 MB of access log, as a buffered logger does.
import { writeSync } from "node:fs";

for (let bytes = 0, id = 0; bytes < 100e6;) {
  let text = "";
  for (let line = 0; line < 100; line++) {
    text += `${JSON.stringify({ time: Date.now(), path: `/api/orders/${id++}`, status: 200 })}\n`;
  }
  bytes += writeSync(1, text);
}
