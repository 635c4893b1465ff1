/** An uploaded file. It is removed when the request ends: move or copy it to keep it. */
export interface StoredFile {
  /** The name that the client gave, without folders. It may be empty, and is not safe to use as a path. */
  readonly name: string;
  /** The media type that the client claims, in lower case and without parameters. */
  readonly type: string;
  /** In bytes. */
  readonly size: number;
  /** The temporary file, which only the process's user can read. */
  readonly path: string;
}
