// The public API of `tramline/schedule`. Every name here is a promise to users.

export {};
