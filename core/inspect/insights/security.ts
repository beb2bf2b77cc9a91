import { isFile } from "../../../runtime/files/read.ts";
import { join } from "../../../runtime/path.ts";
import { readLossyText } from "../../../runtime/text/decode.ts";
import { exportedSecrets, privateFiles, unsafePathEntries } from "../facts/exposure.ts";
import type { Scan } from "../scan.ts";
import type { Insight } from "../section.ts";

const CLOUDS = [
  {
    variables: ["AWS_ACCESS_KEY_ID", "AWS_SECRET_ACCESS_KEY", "AWS_WEB_IDENTITY_TOKEN_FILE"],
    file: ".aws/credentials",
    regions: ["AWS_REGION", "AWS_DEFAULT_REGION"],
    settings: [".aws/config", ".aws/credentials"],
  },
  {
    variables: ["GOOGLE_APPLICATION_CREDENTIALS"],
    file: ".config/gcloud/application_default_credentials.json",
    regions: ["CLOUDSDK_COMPUTE_REGION", "GOOGLE_CLOUD_REGION", "GOOGLE_CLOUD_LOCATION"],
    settings: [".config/gcloud/configurations/config_default"],
  },
  {
    variables: ["AZURE_CLIENT_SECRET"],
    regions: ["AZURE_DEFAULTS_LOCATION", "AZURE_LOCATION"],
    settings: [".azure/config"],
  },
];

function cloudsWithoutRegion({ env, runtime: { home } }: Scan): string[] {
  const namesRegion = (file: string) =>
    /^\s*(region|location)\s*=\s*\S/m.test(readLossyText(join(home, file)) ?? "");
  return CLOUDS.flatMap(({ variables, file, regions, settings }) => {
    const stored = file && isFile(join(home, file)) ? `~/${file}` : undefined;
    const source = variables.find((name) => env[name]) ?? stored;
    if (!source || regions.some((name) => env[name]) || settings.some(namesRegion)) return [];
    return `${source} holds credentials, but neither ${regions[0]} nor ~/${
      settings[0]
    } names a region`;
  });
}

export const securityInsights: Insight[] = [
  {
    id: "exported-secrets",
    severity: "fail",
    title: "Secrets are in the environment, where every program that you start can read them",
    fix:
      "Move them to the .env of the project that needs them, and run it with: dashboard env exec",
    evidence: (scan) => exportedSecrets(scan).map((name) => `${name} is exported`),
  },
  {
    id: "cloud-region",
    severity: "warn",
    title: "There are cloud credentials, but no region",
    fix: "Set that variable, or name a region in that file.",
    evidence: cloudsWithoutRegion,
  },
  {
    id: "path-unsafe",
    severity: "warn",
    title: "Somebody else could plant a program on PATH",
    fix: "Remove the entry from PATH, or close the folder with chmod o-w.",
    evidence: unsafePathEntries,
  },
  {
    id: "open-permissions",
    severity: "warn",
    title: "Other users can read files that hold secrets",
    fix: "Run chmod 600 on each.",
    evidence: (scan) =>
      privateFiles(scan).filter(({ isOpen }) => isOpen).map(({ path, mode }) =>
        `${path} has mode ${mode}`
      ),
  },
];
