const { path, rows = [] } = JSON.parse(process.env.WORKLOAD!) as {
  path: string;
  rows?: { createdAt: string; team: object; passwordHash: string }[];
};

/** helmet and cors cover a whole app, so a server adds them only when it is measured on `stack`. */
export const HAS_STACK = path.startsWith('/stack');

/** The harness gives every server the same rows. */
export const ROWS = rows.map((row) => ({ ...row, createdAt: new Date(row.createdAt) }));
