// The machine itself. Only files and variables are read: no daemon or metadata service is asked.
import { exists } from "../../../runtime/files/read.ts";
import { isOn } from "../../../runtime/json.ts";
import { userName } from "../../../runtime/layers/home.ts";
import { join } from "../../../runtime/path.ts";
import { findProgram } from "../../../runtime/programs/find.ts";
import { readLossyText } from "../../../runtime/text/decode.ts";
import { fact, probe, type Scan } from "../scan.ts";

export const identity = fact(({ env }) => {
  const isNamed = env.USER || env.LOGNAME || env.USERNAME;
  const user = !isNamed && Deno.uid() === 0 ? "root" : userName(env);
  return { user, host: Deno.hostname() };
});

export function systemText({ systemRoot }: Scan, path: string): string {
  return readLossyText(join(systemRoot, path)) ?? "";
}

/** What a program of the system prints, or nothing where it is not installed. */
export async function outputOf(scan: Scan, name: string, args: string[]): Promise<string> {
  const program = findProgram(name, scan.env);
  if (!program) return "";
  return (await probe(scan, [program, ...args], { env: { ...scan.env, LC_ALL: "C" } })).stdout;
}

const KERNEL_FILES = {
  release: "proc/sys/kernel/osrelease",
  cgroup: "proc/1/cgroup",
  memory: "sys/fs/cgroup/memory.max",
  olderMemory: "sys/fs/cgroup/memory/memory.limit_in_bytes",
  cpu: "sys/fs/cgroup/cpu.max",
  vendor: "sys/class/dmi/id/sys_vendor",
  assetTag: "sys/class/dmi/id/chassis_asset_tag",
};

/** Deno keeps `/proc` and `/sys` from a confined program, so one grep reads them all. */
const kernelFiles = fact(async (scan) => {
  const pathOf = (file: string) => join(scan.systemRoot, file);
  const args = ["-sH", "^", ...Object.values(KERNEL_FILES).map(pathOf)];
  const lines = scan.runtime.os === "linux" ? (await outputOf(scan, "grep", args)).split("\n") : [];
  return (name: keyof typeof KERNEL_FILES) => {
    const prefix = `${pathOf(KERNEL_FILES[name])}:`;
    const own = lines.filter((line) => line.startsWith(prefix));
    return own.map((line) => line.slice(prefix.length)).join("\n");
  };
});

const CI_SERVICES = {
  GITHUB_ACTIONS: "GitHub Actions",
  GITLAB_CI: "GitLab CI",
  CIRCLECI: "CircleCI",
  BUILDKITE: "Buildkite",
  JENKINS_URL: "Jenkins",
  TEAMCITY_VERSION: "TeamCity",
  TF_BUILD: "Azure Pipelines",
  TRAVIS: "Travis CI",
  CI: "unnamed CI",
};

export function ciService({ env }: Scan): { name: string; variable: string } | null {
  const found = Object.entries(CI_SERVICES).find(([variable]) => isOn(env[variable]));
  return found ? { variable: found[0], name: found[1] } : null;
}

function firstTrue(candidates: Record<string, unknown>): string | null {
  return Object.keys(candidates).find((name) => candidates[name]) ?? null;
}

/** The older cgroups write "no limit" as a huge number. */
const NO_LIMIT = 2 ** 60;
const AZURE_ASSET_TAG = "7783-7084-3265-9085-8269-3286-77";

export const hostEnvironment = fact(async (scan) => {
  const { env, systemRoot } = scan;
  const read = await kernelFiles(scan);
  const memory = Number(read("memory") || read("olderMemory"));
  const [quota, period] = read("cpu").split(" ").map(Number);
  return {
    container: firstTrue({
      Kubernetes: env.KUBERNETES_SERVICE_HOST || /kubepods/.test(read("cgroup")),
      Podman: exists(join(systemRoot, "run/.containerenv")),
      Docker: exists(join(systemRoot, ".dockerenv")) || /docker/.test(read("cgroup")),
      "another kind": env.container || /lxc|containerd/.test(read("cgroup")),
    }),
    wsl: firstTrue({
      "WSL_DISTRO_NAME is set": env.WSL_DISTRO_NAME,
      [`the kernel is ${read("release")}`]: /microsoft/i.test(read("release")),
    }),
    cloud: firstTrue({
      "GitHub Codespaces": env.CODESPACES,
      AWS: env.AWS_EXECUTION_ENV || /Amazon/.test(read("vendor")),
      "Google Cloud": env.K_SERVICE || /Google/.test(read("vendor")),
      Azure: read("assetTag") === AZURE_ASSET_TAG,
      DigitalOcean: /DigitalOcean/.test(read("vendor")),
      Hetzner: /Hetzner/.test(read("vendor")),
    }),
    memoryLimit: memory > 0 && memory < NO_LIMIT ? memory : null,
    cpuLimit: quota > 0 && period > 0 ? quota / period : null,
  };
});
