// A response has these fields and no others.
export interface {{Singular}}Dto {
  id: number;
  name: string;
  description?: string;
}
