// Applications and compiled modules load this, so it must import nothing of planning.
export {};
