// The dev processes within the service. Their code is loaded when the first one is started.
import type { ProcessSupervisor } from "../../core/processes/supervisor.ts";
import { storedProcesses } from "../../core/processes/state.ts";
import { showProcesses } from "../../core/prompt/processes-file.ts";
import { attempt } from "../../runtime/errors.ts";
import { checkoutOf } from "../../runtime/state/checkouts.ts";
import type { ControlRequest, ControlResponse } from "./protocol.ts";

export class ProcessComponent {
  private supervisor?: ProcessSupervisor;

  constructor(private readonly onChange: (project: string) => void) {}

  get isIdle(): boolean {
    return this.supervisor?.isIdle ?? true;
  }

  async apply({ stop, start }: ControlRequest): Promise<ControlResponse["processes"]> {
    const before = stop?.processes ? this.supervisor?.plans() ?? [] : [];
    const stopped = stop?.processes ? await this.supervisor?.down(stop.processes) ?? [] : [];
    const started: string[] = [];
    for (const plan of start?.processes ?? []) {
      const { ProcessSupervisor } = await import("../../core/processes/supervisor.ts");
      this.supervisor ??= new ProcessSupervisor(start!.runtime, (project) => {
        const { runtime } = start!;
        attempt(() =>
          showProcesses(runtime, checkoutOf(project), storedProcesses(runtime, project))
        );
        this.onChange(project);
      });
      started.push(...await this.supervisor.up(plan));
    }
    return { started, stopped, before };
  }

  restore(): void {
    this.supervisor?.restore();
  }

  async close(): Promise<void> {
    await this.supervisor?.down({});
  }
}
