// One HTML file that runs nothing and fetches nothing.
import { cautionOf, stampOf } from "../../core/inspect/report.ts";
import { type Diff, diffTitle } from "../../core/inspect/diff.ts";
import type { Report } from "../../core/inspect/schema.ts";
import { readBrowserAsset } from "../assets/built.ts";
import { renderView } from "../layout/views.ts";
import { diffModel, findingsModel, sectionModel } from "./models.ts";

function renderExport(meta: Report["meta"], content: object): string {
  const styles = readBrowserAsset("inspect-export.css");
  return renderView("inspect/export", { styles, caution: cautionOf(meta), ...content });
}

export function reportAsHtml(report: Report): string {
  return renderExport(report.meta, {
    title: "Environment report",
    stamp: stampOf(report),
    findings: findingsModel(report),
    sections: Object.values(report.sections).map(sectionModel),
  });
}

export function diffAsHtml(diff: Diff): string {
  const title = "Environment differences";
  return renderExport(diff.after, { title, stamp: diffTitle(diff), diff: diffModel(diff) });
}
