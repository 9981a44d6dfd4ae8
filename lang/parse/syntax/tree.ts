// Walks over trees of any type. These keep their own stacks and do not recurse, as a term can be a million deep.

/** A node whose children are being folded. */
interface Frame<Node, Value> {
  readonly node: Node;
  readonly children: readonly Node[];
  /** The values of the children that are done. */
  readonly values: Value[];
}

/** Computes a value for a tree from its leaves up. `combine` gets each node with the values of its children. */
export function foldTree<Node, Value>(
  root: Node,
  childrenOf: (node: Node) => readonly Node[],
  combine: (node: Node, values: Value[]) => Value,
): Value {
  const frames: Frame<Node, Value>[] = [{ node: root, children: childrenOf(root), values: [] }];
  for (;;) {
    const { node, children, values } = frames[frames.length - 1];
    if (values.length < children.length) {
      const child = children[values.length];
      frames.push({ node: child, children: childrenOf(child), values: [] });
      continue;
    }
    const value = combine(node, values);
    frames.pop();
    if (frames.length === 0) return value;
    frames[frames.length - 1].values.push(value);
  }
}

/** Every node of a tree, each before its children, from left to right. */
export function nodesOf<Node extends object | number>(root: Node, childrenOf: (node: Node) => readonly Node[]): Node[] {
  const nodes: Node[] = [];
  const pending = [root];
  for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
    nodes.push(node);
    const children = childrenOf(node);
    for (let i = children.length - 1; i >= 0; i--) pending.push(children[i]);
  }
  return nodes;
}
