export declare class Pool {}
