import { IsString, MaxLength } from 'class-validator';
import { Body, Controller, Get, Patch, ResolvedParam, ResolveParam } from 'tramline';
import { Lines, type Line } from './lines';

export class LineChanges {
  @IsString()
  @MaxLength(140)
  notice!: string;
}

@Controller('/lines')
@ResolveParam('id', (id, ctx) => ctx.resolve(Lines).find(Number(id)))
export class LinesController {
  constructor(private readonly lines: Lines) {}

  @Get()
  list(): readonly Line[] {
    return this.lines.all;
  }

  @Get('/:id(\\d+)')
  one(@ResolvedParam('id') line: Line): Line {
    return line;
  }

  @Patch('/:id(\\d+)')
  change(@ResolvedParam('id') line: Line, @Body() { notice }: LineChanges): Line {
    line.notice = notice.trim();
    return line;
  }
}
