/** All that one analysis has to warn of, each once. A listener hears them as they come, and the result holds them. */
export class Warnings {
  private readonly heard = new Set<string>();

  constructor(private readonly listener?: (warning: string) => void) {}

  add(...warnings: readonly string[]): void {
    for (const warning of warnings) {
      if (!this.heard.has(warning)) this.listener?.(warning);
      this.heard.add(warning);
    }
  }

  /** The result, with the earlier warnings before its own. */
  joinedTo<Result extends { readonly warnings: readonly string[] }>(result: Result): Result {
    this.add(...result.warnings);
    return { ...result, warnings: [...this.heard] };
  }
}
