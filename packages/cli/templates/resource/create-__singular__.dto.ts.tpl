import { IsOptional, IsString, Length, MaxLength } from 'class-validator';

export class Create{{Singular}}Dto {
  @IsString()
  @Length(1, 100)
  name!: string;

  @IsOptional()
  @IsString()
  @MaxLength(1000)
  description?: string;
}
