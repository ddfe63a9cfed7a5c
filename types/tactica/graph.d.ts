/** A field of a type. */
export interface PropertyInfo {
  name: string;
  /** As TypeScript text. */
  type: string;
  optional: boolean;
  readonly?: boolean;
  /** Its doc comment, with the delimiters. */
  docs?: string;
}

/** A type, and the place of its definition. */
export interface TypeNode {
  name: string;
  /** The dotted path, as `lookup` takes it. */
  fullPath: string;
  /** The fields that it adds or retypes, by name. */
  properties: Map<string, PropertyInfo>;
  parent?: TypeNode;
  /** Its subtypes, by name. */
  children: Map<string, TypeNode>;
  sourceFile: string;
  line: number;
  column: number;
}

/** A {@link TypeGraphImpl}, as the type of a parameter. */
export type TypeGraph = TypeGraphImpl;

/** The trees of types. */
export declare class TypeGraphImpl {
  /** Makes a node with no fields and no subtypes, which is in no graph yet. */
  static createNode(
    name: string,
    parent: TypeNode | undefined,
    sourceFile: string,
    line: number,
    column: number,
  ): TypeNode;
  roots: Map<string, TypeNode>;
  /** Every type, by its full path. */
  allTypes: Map<string, TypeNode>;
  addRoot(node: TypeNode): void;
  addChild(parent: TypeNode, child: TypeNode): void;
  findType(fullPath: string): TypeNode | undefined;
  getAllTypes(): TypeNode[];
  clear(): void;
  /** Every type, level by level. */
  bfs(): Generator<TypeNode, void>;
  /** Every type, or `node` and its descendants, each before its subtypes. */
  dfs(node?: TypeNode): Generator<TypeNode, void>;
}
