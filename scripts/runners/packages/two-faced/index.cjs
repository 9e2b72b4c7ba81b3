exports.Pool = class Pool {};
