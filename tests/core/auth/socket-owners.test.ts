import assert from "node:assert/strict";
import { probeSocketOwner, SocketOwners } from "../../../core/auth/socket-owners.ts";
import { ownerInLsof, ownerInProcTable } from "../../../core/auth/socket-tables.ts";
import { testWith } from "../../support/needs.ts";

const ENV = Deno.env.toObject();
const endsAt = (hostname: string) => ({
  client: { hostname, port: 0xa001 },
  server: { hostname, port: 7890 },
});
const row = (from, to, uid, inode) =>
  `   7: ${from} ${to} 01 00000000:00000000 00:00000000 00000000 ${uid}        0 ${inode} 1 0\n`;

Deno.test("the client's row is told from the server's, in each address family", () => {
  const spellings = [
    ["127.0.0.1", "0100007F"],
    ["127.0.0.1", "0000000000000000FFFF00000100007F"],
    ["::1", "00000000000000000000000001000000"],
  ];
  for (const [hostname, address] of spellings) {
    const [client, server] = [`${address}:A001`, `${address}:1ED2`];
    const others = row(server, client, 1000, 5) + row(client, "0200007F:1ED2", 1000, 6);
    assert.equal(ownerInProcTable(others, endsAt(hostname)), null);
    assert.equal(ownerInProcTable(others + row(client, server, 1001, 7), endsAt(hostname)), 1001);
  }
  const listed = "p1\nu501\nn[::1]:7890->[::1]:40961\np2\nu502\nf3\nn[::1]:40961->[::1]:7890\n";
  assert.equal(ownerInLsof(listed, endsAt("::1")), 502);
  assert.equal(ownerInLsof(listed, endsAt("127.0.0.1")), null);
});

Deno.test("our own connection is ours, and one that has been closed is nobody's", async () => {
  assert.equal(await probeSocketOwner(ENV), Deno.uid());
  using listener = Deno.listen({ hostname: "127.0.0.1", port: 0 });
  const client = await Deno.connect(listener.addr);
  using accepted = await listener.accept();
  client.close();
  const ends = { client: accepted.remoteAddr, server: accepted.localAddr };
  assert.equal(await new SocketOwners(ENV).ownerOf(ends), "failed");
});

Deno.test("Windows cannot say who is calling", async () => {
  assert.equal(await probeSocketOwner(ENV, "windows"), "unsupported");
});

testWith(["lsof"], "the look-up for macOS finds our own connection", async () => {
  assert.equal(await probeSocketOwner(ENV, "darwin"), Deno.uid());
});
