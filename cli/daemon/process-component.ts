// The dev processes within the service. Their code is loaded when the first one is started.
import type { ProcessPlan } from "../../core/processes/plan.ts";
import type { ProcessStatus } from "../../core/processes/state.ts";
import type { ProcessSelection, ProcessSupervisor } from "../../core/processes/supervisor.ts";
import { showProcesses } from "../../core/prompt/parts.ts";
import { attempt } from "../../runtime/errors.ts";
import { checkoutOf } from "../../runtime/state/checkouts.ts";
import type { Runtime } from "../../runtime/types.ts";

export class ProcessComponent {
  private supervisor?: ProcessSupervisor;

  constructor(
    private readonly runtime: Runtime,
    private readonly onChange: (project: string) => void,
  ) {}

  get isIdle(): boolean {
    return this.supervisor?.isIdle ?? true;
  }

  plans(): ProcessPlan[] {
    return this.supervisor?.plans() ?? [];
  }

  async up(plan: ProcessPlan): Promise<string[]> {
    const { ProcessSupervisor } = await import("../../core/processes/supervisor.ts");
    this.supervisor ??= new ProcessSupervisor(this.runtime, (project) => this.announce(project));
    return await this.supervisor.up(plan);
  }

  async down(selection: ProcessSelection): Promise<string[]> {
    return await this.supervisor?.down(selection) ?? [];
  }

  async statuses(): Promise<ProcessStatus[]> {
    await this.supervisor?.followFolders();
    return this.supervisor?.statuses() ?? [];
  }

  private announce(project: string): void {
    const statuses = this.supervisor!.statuses();
    const checkout = statuses.find((it) => it.project === project)?.checkout ?? checkoutOf(project);
    const own = statuses.filter((it) => it.checkout === checkout);
    attempt(() => showProcesses(this.runtime, checkout, own));
    this.onChange(project);
  }
}
