import { PartialType } from 'tramline';
import { Create{{Singular}}Dto } from './create-{{singular}}.dto{{js}}';

export class Update{{Singular}}Dto extends PartialType(Create{{Singular}}Dto) {}
