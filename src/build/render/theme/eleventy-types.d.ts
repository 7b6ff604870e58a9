// Eleventy ships no types for its main entry. These cover what we use of it.
declare module "@11ty/eleventy" {
  export interface NunjucksEnvironment {
    loaders: unknown[];
    opts: Record<string, unknown>;
    addGlobal(name: string, value: unknown): void;
    addFilter(name: string, filter: (...args: never[]) => unknown): void;
    getFilter(name: "safe"): (html: string) => unknown;
    getTemplate(name: string, eagerCompile: boolean): unknown;
    render(name: string, data: object): string;
  }

  export interface RenderManager {
    config(
      configure: (config: {
        amendLibrary(language: "njk", amend: (environment: NunjucksEnvironment) => void): void;
      }) => Promise<void>,
    ): Promise<void>;
    getData(): Promise<Record<string, unknown>>;
    compile(source: string, language: "njk"): Promise<(data: object) => Promise<string>>;
  }

  export const RenderPlugin: { RenderManager: new () => RenderManager };
}
