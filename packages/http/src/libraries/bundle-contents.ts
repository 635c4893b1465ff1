type Loaders = Readonly<Record<string, () => unknown>>;

/** What `tramline build --bundle` has put in the running file, in place of files that would be looked for on the disk. */
export interface BundleContents {
  /** The bundle's folder, which stands for the app's. */
  readonly folder: string;
  /** The modules of the `*.controller.*` files, by their paths below `folder`. */
  readonly controllers: Loaders;
  /** The packages of the view engines, by name. */
  readonly engines: Loaders;
}

/** It is a global, because the bundle may leave the framework external. */
export function bundleContents(): BundleContents | undefined {
  return Reflect.get(globalThis, Symbol.for('tramline.bundle'));
}
