import { Exclude } from 'class-transformer';
import { Controller, Get } from 'tramline';
import { ApiProperty } from 'tramline/openapi';
import { documented, ref } from './document';

enum Level {
  Low,
  High,
}

class Team {
  @ApiProperty({ type: () => Member }) lead!: object;
  @ApiProperty({ type: () => [Member] }) members!: object[];
  @ApiProperty({ type: [() => Team], required: false }) parts?: object[];
  @ApiProperty({ enum: Level }) level!: Level;
  @ApiProperty({ enum: ['red', 'blue'], nullable: true }) color!: string | null;
  @ApiProperty({ enum: ['mon', 'tue'] }) days!: string[];
}

class Member {
  @ApiProperty() name!: string;
  @Exclude() hash!: string;
}

@Controller()
class Teams {
  @Get() one(): Team {
    const row = { name: 'Ada', hash: 'secret' };
    return { lead: row, members: [row], level: Level.High, color: null, days: [] };
  }
}

test('a function names a class that is declared later, and enum lists the values of a field or of its items', async () => {
  const { schemas, logs } = await documented({ controllers: [Teams] });
  expect(schemas.Team.properties).toEqual({
    lead: ref('Member'),
    members: { type: 'array', items: ref('Member') },
    parts: { type: 'array', items: ref('Team') },
    level: { type: 'number', enum: [0, 1] },
    color: { type: ['string', 'null'], enum: ['red', 'blue', null] },
    days: { type: 'array', items: { type: 'string', enum: ['mon', 'tue'] } },
  });
  expect(logs.filter(({ level }) => level === 'warn')).toEqual([]);
});

test('what the class behind a function hides is not sent', async () => {
  const { http } = await documented({ controllers: [Teams] });
  const { body } = await http.get('/');
  expect([body.lead, body.members]).toEqual([{ name: 'Ada' }, [{ name: 'Ada' }]]);
});
