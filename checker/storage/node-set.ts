// A fixed set of the nodes of a graph, kept as a sorted array. A built-in Set holds no more than 2^24 members, and a
// strongly connected component may have more.

export class NodeSet {
  /** In ascending order. */
  readonly members: Int32Array;

  constructor(members: readonly number[]) {
    this.members = Int32Array.from(members).sort();
  }

  /** By binary search. */
  has(node: number): boolean {
    const { members } = this;
    let low = 0;
    let high = members.length;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (members[middle] < node) low = middle + 1;
      else high = middle;
    }
    return members[low] === node;
  }
}
