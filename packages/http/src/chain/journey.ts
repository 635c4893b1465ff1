/** What a request must remember in case it moves to another route. */
export class Journey {
  /** The app middleware that has run. */
  readonly ran: object[] = [];
  /** The mounts that have run, each with the text that its path matched. */
  mounted: { readonly mount: object; readonly base: string }[] | undefined = undefined;
  /** The endpoints and controllers that have passed this URL on. */
  declined: object[] | undefined = undefined;
  /** The paths that it was forwarded to. */
  forwards: string[] | undefined = undefined;
}
