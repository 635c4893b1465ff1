// The compiler is the app's own and is loaded at run time, so it is no dependency. Only its types are taken here.
export type { default } from 'typescript';
