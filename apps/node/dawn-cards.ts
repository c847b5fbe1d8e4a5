// Reaches each of a driver's cards through Dawn's Node binding, which can only pick the first whose name holds a text.
import { messageOf } from '../../src/base/errors.js';
import type { Dawn } from './dawn.js';
import { withoutNoise } from './dawn-noise.js';

export interface Route {
  readonly flags: readonly string[];
  /** Read by the driver's loader while it starts. */
  readonly environment?: Readonly<Record<string, string>>;
}

/** Asked for this name, Dawn rejects with a list of those that it has. It has no other way to give them. */
const NO_SUCH_NAME = 'adapter=(list them all)';

const withFlag = (route: Route, flag: string): Route => ({ ...route, flags: [...route.flags, flag] });

export class DawnCards {
  /** Dawn crashes if its instance is collected while a device is in use. An idle one does not keep the process alive. */
  private readonly instances = new Map<string, GPU>();
  private readonly names = new Map<string, string[]>();

  /** `slots` gives the PCI address of each card that a Vulkan layer might single out. */
  constructor(
    private readonly dawn: Dawn,
    private readonly slots: () => readonly string[],
    private readonly onNote: (note: string) => void,
  ) {}

  /** A fresh adapter for each card on the route that can be reached, best first. */
  async *on(route: Route): AsyncGenerator<GPUAdapter> {
    const best = await this.request(route);
    if (!best) return;
    yield best;
    const names = await this.namesOn(route);
    for (const [i, name] of names.entries()) {
      if (i === 0) continue;
      const isHidden = names.slice(0, i).some((earlier) => earlier.includes(name));
      const own = isHidden ? await this.singledOut(route, names, i) : withFlag(route, `adapter=${name}`);
      const adapter = own && (await this.request(own));
      if (adapter) yield adapter;
      else
        this.onNote(
          `Dawn lists another "${name}" and cannot open it: it picks the first card whose name holds that text.`,
        );
    }
  }

  /**
   * Mesa's device-select layer can show Vulkan one slot's card alone. It counts only if every card of the name turns up
   * so. The first of them in Dawn's list is the system's default, which comes first here too.
   */
  private async singledOut(route: Route, names: readonly string[], index: number): Promise<Route | undefined> {
    const alone: Route[] = [];
    for (const slot of this.slots()) {
      const DRI_PRIME = `pci-${slot.replace(/[:.]/g, '_')}!`;
      const candidate = { ...route, environment: { ...route.environment, DRI_PRIME } };
      const seen = await this.namesOn(candidate);
      if (seen.length === 1 && seen[0] === names[index]) alone.push(candidate);
    }
    const twins = names.flatMap((name, i) => (name === names[index] ? [i] : []));
    return alone.length === twins.length ? alone[twins.indexOf(index)] : undefined;
  }

  private async namesOn(route: Route): Promise<string[]> {
    const id = JSON.stringify(route);
    const names =
      this.names.get(id) ??
      (await this.ask(withFlag(route, NO_SUCH_NAME)).then(
        () => [],
        (error) => [...messageOf(error).matchAll(/name: '(.*)'$/gm)].map(([, name]) => name),
      ));
    this.names.set(id, names);
    return names;
  }

  /** One driver's fault must not hide the adapters of the next. */
  private request(route: Route): Promise<GPUAdapter | null> {
    return this.ask(route).catch((error) => {
      this.onNote(`Dawn refused an adapter: ${messageOf(error)}`);
      return null;
    });
  }

  private async ask(route: Route): Promise<GPUAdapter | null> {
    const previous = Object.keys(route.environment ?? {}).map((name) => [name, process.env[name]] as const);
    Object.assign(process.env, route.environment);
    try {
      // The binding looks for adapters before it returns its promise.
      return withoutNoise(() => {
        const id = JSON.stringify(route);
        const instance = this.instances.get(id) ?? this.dawn.create([...route.flags]);
        this.instances.set(id, instance);
        return instance.requestAdapter({ featureLevel: 'compatibility', powerPreference: 'high-performance' });
      });
    } finally {
      for (const [name, value] of previous) {
        if (value === undefined) delete process.env[name];
        else process.env[name] = value;
      }
    }
  }
}
