import { Injectable } from 'tramline';

export interface Line {
  readonly id: number;
  readonly name: string;
  readonly everyMinutes: number;
  readonly stops: readonly string[];
  /** Empty while the line runs as planned. */
  notice: string;
}

/** An invented network, in memory. */
@Injectable()
export class Lines {
  readonly all: readonly Line[] = [
    { id: 2, name: 'Harbour', everyMinutes: 6, stops: ['Depot', 'Market', 'Customs House', 'Ferry Pier'], notice: '' },
    {
      id: 5,
      name: 'Hillside',
      everyMinutes: 10,
      stops: ['Depot', 'Market', 'Old Mill', 'Botanic Garden', 'Observatory'],
      notice: 'Single track past Old Mill.',
    },
    { id: 9, name: 'Riverside', everyMinutes: 12, stops: ['Depot', 'Iron Bridge', 'Boathouse', 'Lido'], notice: '' },
  ];

  find(id: number): Line | undefined {
    return this.all.find((line) => line.id === id);
  }
}
