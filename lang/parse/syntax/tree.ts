/** Computes a value for a tree from its leaves up, with no recursion: terms can be a million deep. */
export function foldTree<Node, Value>(
  root: Node,
  childrenOf: (node: Node) => readonly Node[],
  combine: (node: Node, values: Value[]) => Value,
): Value {
  const frames = [{ node: root, children: childrenOf(root), values: [] as Value[] }];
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
export function nodesOf<Node>(root: Node, childrenOf: (node: Node) => readonly Node[]): Node[] {
  const nodes: Node[] = [];
  const pending = [root];
  while (pending.length > 0) {
    const node = pending.pop() as Node;
    nodes.push(node);
    const children = childrenOf(node);
    for (let i = children.length - 1; i >= 0; i--) pending.push(children[i]);
  }
  return nodes;
}
