import { IsInt, IsString, MaxLength, Min } from 'class-validator';

export class Said {
  @IsString() @MaxLength(200) text!: string;
  @IsInt() @Min(0) count!: number;
}
