import { outbound } from "../facts/outbound.ts";
import type { Insight } from "../section.ts";

export const networkInsights: Insight[] = [
  {
    id: "https-blocked",
    severity: "warn",
    deep: true,
    title: "DNS works, but outbound HTTPS is blocked",
    fix: "Check the firewall and VPN. Behind a proxy, set HTTPS_PROXY and trust its certificate.",
    async evidence(scan) {
      const { url, dnsError, requestError } = await outbound(scan);
      return !dnsError && requestError
        ? [`${url} resolves, but the request failed: ${requestError}`]
        : [];
    },
  },
  {
    id: "dns-failing",
    severity: "warn",
    deep: true,
    title: "Names do not resolve",
    fix: "Check the connection, the VPN and the name servers.",
    async evidence(scan) {
      const { url, dnsError, requestError } = await outbound(scan);
      return dnsError && requestError ? [`The host of ${url} was not found: ${dnsError}`] : [];
    },
  },
];
