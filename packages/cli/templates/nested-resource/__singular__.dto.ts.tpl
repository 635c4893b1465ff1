import { IsInt } from 'class-validator';
import { Create{{Singular}}Dto } from './create-{{singular}}.dto{{js}}';

export class {{Singular}}Dto extends Create{{Singular}}Dto {
  @IsInt()
  id!: number;

  @IsInt()
  {{parentId}}!: number;
}
