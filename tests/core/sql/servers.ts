// Real database servers, each in a temporary folder and on a loopback port of its own.
import { isFile, listFolder } from "../../../runtime/files/read.ts";
import { join } from "../../../runtime/path.ts";
import { findProgram } from "../../../runtime/programs/find.ts";
import { runProgram } from "../../../runtime/programs/run.ts";
import { freePort } from "../../support/home.ts";
import { eventually } from "../../support/wait.ts";

export const PASSWORD = "s3cret $pass'word";

const POSTGRES_VERSIONS = "/usr/lib/postgresql";
/** Debian has no MySQL, and MariaDB answers to its programs' names, so a folder must name it. */
const MYSQL_BIN = Deno.env.get("TEST_MYSQL_BIN");
const NOBODY = 65534;
/** No server agrees to run as root. */
const ACCOUNT = Deno.uid() === 0 ? { uid: NOBODY, gid: NOBODY } : {};
const ENV = { PATH: `${Deno.env.get("PATH")}:/usr/sbin`, LANG: "C.UTF-8", TZ: "UTC" };

function locate(name: string): string | undefined {
  if (name.includes("/")) return isFile(name) ? name : undefined;
  const debian = listFolder(POSTGRES_VERSIONS).map((v) => join(POSTGRES_VERSIONS, v, "bin", name));
  return debian.findLast(isFile) ?? findProgram(name, ENV) ?? undefined;
}

function command(folder: string, [name, ...args]: string[], options: Deno.CommandOptions = {}) {
  const setting = { args, cwd: folder, clearEnv: true, env: { ...ENV, TMPDIR: folder } };
  return new Deno.Command(locate(name)!, { ...setting, ...ACCOUNT, ...options });
}

async function prepare(folder: string, argv: string[]): Promise<void> {
  const { success, stdout, stderr } = await command(folder, argv).output();
  const said = new TextDecoder().decode(stdout) + new TextDecoder().decode(stderr);
  if (!success) throw new Error(`${argv[0]} failed:\n${said}`);
}

function makeCertificate(folder: string): Promise<void> {
  const request = "openssl req -x509 -newkey rsa:2048 -nodes -days 2 -keyout key.pem -out cert.pem";
  return prepare(folder, [
    ...request.split(" "),
    ...["-subj", "/CN=127.0.0.1", "-addext", "subjectAltName=IP:127.0.0.1"],
    ...["-addext", "basicConstraints=critical,CA:FALSE"],
  ]);
}

const POSTGRES = {
  driver: "postgres",
  programs: ["initdb", "postgres", "psql", "openssl"],
  database: "postgres",
  stopSignal: "SIGQUIT",
  slow: "SELECT pg_sleep(600)",
  countSlow: "SELECT count(*) FROM pg_stat_activity WHERE query LIKE 'SELECT pg_sleep%'",
  async install(folder: string) {
    Deno.writeTextFileSync(join(folder, "password"), PASSWORD, { mode: 0o644 });
    const options = "-D data -U tester --pwfile password -A scram-sha-256 -E UTF8 --no-sync";
    await prepare(folder, ["initdb", ...options.split(" ")]);
  },
  server: (folder: string, port: number, tls: boolean) => [
    ...["postgres", "-D", "data", "-h", "127.0.0.1", "-p", `${port}`, "-k", folder, "-F"],
    ...(tls
      ? ["-l", `--ssl_cert_file=${folder}/cert.pem`, `--ssl_key_file=${folder}/key.pem`]
      : []),
  ],
  client: (port: number, sql: string) => [
    ...["psql", "-X", "-At", "-v", "ON_ERROR_STOP=1", "-h", "127.0.0.1", "-p", `${port}`],
    ...["-U", "tester", "-d", "postgres", "-c", sql],
  ],
} as const;

function writeSetUp(folder: string): void {
  const setUp = "CREATE DATABASE shop CHARACTER SET utf8mb4;\n" +
    "CREATE DATABASE older COLLATE utf8mb4_general_ci;\n" +
    `CREATE USER tester@'127.0.0.1' IDENTIFIED BY '${PASSWORD.replace("'", "''")}';\n` +
    "GRANT ALL ON shop.* TO tester@'127.0.0.1';\n" +
    "GRANT ALL ON older.* TO tester@'127.0.0.1';\n" +
    "CREATE USER newcomer@'127.0.0.1' IDENTIFIED BY 'first time';\n";
  Deno.writeTextFileSync(join(folder, "set-up.sql"), setUp, { mode: 0o644 });
}

const MARIADB = {
  driver: "mysql",
  programs: ["mariadb-install-db", "mariadbd", "mariadb", "openssl"],
  database: "shop",
  stopSignal: "SIGKILL",
  // SLEEP would notice by itself that its client has gone, and so prove nothing.
  slow: "SELECT BENCHMARK(1000000000000, MD5(RAND()))",
  countSlow: "SELECT count(*) FROM information_schema.processlist WHERE info LIKE 'SELECT BENCH%'",
  async install(folder: string) {
    writeSetUp(folder);
    const options = [`--datadir=${folder}/data`, "--skip-test-db", "--innodb-log-file-size=4M"];
    await prepare(folder, [
      "mariadb-install-db",
      "--no-defaults",
      "--skip-name-resolve",
      ...options,
    ]);
  },
  server: (folder: string, port: number, tls: boolean) => [
    ...["mariadbd", "--no-defaults", `--datadir=${folder}/data`, `--socket=${folder}/socket`],
    ...["--bind-address=127.0.0.1", `--port=${port}`, `--init-file=${folder}/set-up.sql`],
    ...["--skip-name-resolve", "--innodb-log-file-size=4M", "--innodb-buffer-pool-size=16M"],
    ...(tls ? [`--ssl-cert=${folder}/cert.pem`, `--ssl-key=${folder}/key.pem`] : ["--skip-ssl"]),
  ],
  client: (port: number, sql: string) => [
    ...["mariadb", "--no-defaults", "--protocol=tcp", "-h", "127.0.0.1", "-P", `${port}`],
    ...["--default-character-set=utf8mb4", "-u", "tester", "-BN", "shop", "-e", sql],
  ],
} as const;

const MYSQLD = `${MYSQL_BIN}/mysqld`;
const MYSQL_CLIENT = `${MYSQL_BIN}/mysql`;

const MYSQL = {
  ...MARIADB,
  programs: [MYSQLD, MYSQL_CLIENT, "openssl"],
  slow: "SELECT BENCHMARK(1000000000000, SHA2(RAND(), 256))",
  async install(folder: string) {
    writeSetUp(folder);
    const options = ["--initialize-insecure", `--datadir=${folder}/data`];
    await prepare(folder, [MYSQLD, "--no-defaults", ...options]);
  },
  server: (folder: string, port: number, tls: boolean) => [
    ...[MYSQLD, "--no-defaults", `--datadir=${folder}/data`, `--socket=${folder}/socket`],
    ...["--bind-address=127.0.0.1", `--port=${port}`, `--init-file=${folder}/set-up.sql`],
    ...["--skip-name-resolve", "--mysqlx=OFF", "--skip-log-bin"],
    ...(tls
      ? [`--ssl-cert=${folder}/cert.pem`, `--ssl-key=${folder}/key.pem`]
      : ["--tls-version="]),
  ],
  client: (port: number, sql: string) => [
    MYSQL_CLIENT,
    ...MARIADB.client(port, sql).slice(1),
    "--get-server-public-key",
  ],
} as const;

export const SERVERS = {
  PostgreSQL: POSTGRES,
  MariaDB: MARIADB,
  ...(MYSQL_BIN && { MySQL: MYSQL }),
};

type Kind = typeof POSTGRES | typeof MARIADB | typeof MYSQL;

export function missingFor(kind: Kind): string[] {
  return kind.programs.filter((name) => !locate(name));
}

/** Use with `await using`. `query` goes through the database's own client, not through ours. */
export async function startServer(kind: Kind, { tls = false } = {}) {
  const folder = Deno.makeTempDirSync({ prefix: "dashboard-db-" });
  if (ACCOUNT.uid) Deno.chownSync(folder, NOBODY, NOBODY);
  let server: Deno.ChildProcess | undefined;
  const stop = async () => {
    try {
      server?.kill(kind.stopSignal);
    } catch {
      // It never came up.
    }
    await server?.status;
    await Deno.remove(folder, { recursive: true });
  };
  let port = 0;
  const query = async (sql: string) => {
    const [name, ...args] = kind.client(port, sql);
    const env = { ...ENV, PGPASSWORD: PASSWORD, MYSQL_PWD: PASSWORD };
    const answer = await runProgram({ argv: [locate(name)!, ...args], cwd: folder, env });
    if (answer.code !== 0) throw new Error(answer.stderr);
    return answer.stdout.trim();
  };
  try {
    await Promise.all([kind.install(folder), tls && makeCertificate(folder)]);
    port = freePort();
    const quiet = { stdin: "null", stdout: "null", stderr: "null" } as const;
    server = command(folder, kind.server(folder, port, tls), quiet).spawn();
    await eventually("the database answers", () => query("SELECT 1"));
  } catch (error) {
    await stop();
    throw error;
  }
  const { driver, database } = kind;
  return {
    folder,
    query,
    settings: { driver, host: "127.0.0.1", port, database, user: "tester" },
    /** Waits until the server runs that many of `kind.slow`. */
    untilSlowQueries: (count: number) =>
      eventually(
        `${count} slow queries run`,
        async () => await query(kind.countSlow) === `${count}`,
      ),
    [Symbol.asyncDispose]: stop,
  };
}
