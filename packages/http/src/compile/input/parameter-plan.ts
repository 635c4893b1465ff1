/** How one parameter of a handler gets its value. */
export type ParameterPlan = { readonly source: 'res'; readonly manual: boolean };
