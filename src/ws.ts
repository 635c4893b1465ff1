// The public API of `tramline/ws`. Every name here is a promise to users.

export {};
