import { IsInt, IsNotEmpty, Matches, Max, Min, MinLength, ValidateIf } from 'class-validator';

export class Env {
  @IsInt() @Min(0) @Max(65535) PORT = 3000;
  @IsNotEmpty() HOST = '127.0.0.1';
  @Matches(/^postgres(ql)?:\/\//) DATABASE_URL?: string;
  @Matches(/^rediss?:\/\//) REDIS_URL?: string;

  /** Where the accounts outlive the process, their tokens must too. */
  @ValidateIf((env: Env) => Boolean(env.DATABASE_URL || env.JWT_SECRET))
  @MinLength(32)
  JWT_SECRET?: string;
}
