import { IsString, Length } from 'class-validator';

export class CreateGreetingDto {
  @IsString()
  @Length(1, 50)
  name!: string;
}
