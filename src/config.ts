// The public API of `tramline/config`. Every name here is a promise to users.

export {};
