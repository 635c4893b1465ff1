import { IsIn, IsInt, Max, Min } from 'class-validator';

/** Each field is filled from the variable of its name, and checked at boot. */
export class {{Name}}Config {
  @IsIn(['debug', 'info', 'warn', 'error'])
  LOG_LEVEL: string = 'info';

  @IsInt()
  @Min(1)
  @Max(1000)
  PAGE_SIZE: number = 20;
}
