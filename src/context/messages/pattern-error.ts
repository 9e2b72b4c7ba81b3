/** Why a pattern cannot be used. It becomes a problem where the message's code and place are known. */
export class PatternError extends Error {}
