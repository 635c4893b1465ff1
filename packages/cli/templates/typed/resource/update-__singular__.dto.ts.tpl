import type { Create{{Singular}}Dto } from './create-{{singular}}.dto{{js}}';

export type Update{{Singular}}Dto = Partial<Create{{Singular}}Dto>;
