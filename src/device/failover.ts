import { AnalysisError } from '../base/errors.js';
import { carryOn } from './choose-gpus.js';
import { type DeviceControl, type Engine, joinEngines } from './platform.js';

/** Makes calls on a GPU until one fails. That call and all later ones then go to the CPU. Calls may overlap. */
export class Failover<Device extends { readonly engine: Engine; close(): void }> {
  private cpu?: Device;
  private used?: Engine;
  private isClosed = false;

  constructor(
    private readonly gpu: Device,
    private readonly openCpu: () => Device,
    private readonly control: DeviceControl,
  ) {}

  get current(): Device {
    return this.cpu ?? this.gpu;
  }

  /** Those that have finished a call. */
  get engine(): Engine {
    return this.used ?? this.current.engine;
  }

  async call<Result>(work: (device: Device) => Promise<Result>): Promise<Result> {
    const device = this.current;
    try {
      const result = await work(device);
      this.used = joinEngines(this.used, device.engine);
      return result;
    } catch (error) {
      // Closing fails the calls under way, and threads started for those would never be stopped.
      if (device !== this.gpu || this.isClosed || !(error instanceof AnalysisError)) throw error;
      if (!this.cpu) {
        carryOn(error, 0, this.control);
        this.gpu.close();
        this.cpu = this.openCpu();
      }
      return this.call(work);
    }
  }

  close(): void {
    this.isClosed = true;
    this.current.close();
  }
}
