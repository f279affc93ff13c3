// Places a tree of boxes from the top down. Each subtree gets a column of its own.

export interface Box {
  width: number;
  height: number;
  /** The room above it for the label of its edge. */
  labelWidth: number;
  labelHeight: number;
  children: Box[];
  /** The middle of its top edge, once it is placed. */
  x: number;
  y: number;
}

const ACROSS = 18;
/** From a box to the label of its child, and from that label to the child. */
export const DOWN = { before: 26, after: 8 };

/** Places `boxes`, in which each comes after its parent, and gives the size of the whole. */
export function place(boxes: Box[], roots: Box[]) {
  const columns = new Map<Box, number>();
  const column = (box: Box) => columns.get(box) ?? 0;
  const breadth = (row: Box[]) => row.reduce((sum, box) => sum + column(box) + ACROSS, -ACROSS);
  for (const box of boxes.toReversed()) {
    columns.set(box, Math.max(box.width, box.labelWidth, breadth(box.children)));
  }

  function placeRow(row: Box[], middle: number, top: number) {
    const labels = Math.max(0, ...row.map((box) => box.labelHeight));
    let left = middle - breadth(row) / 2;
    for (const box of row) {
      box.x = left + column(box) / 2;
      box.y = top + labels;
      left += column(box) + ACROSS;
    }
  }

  const width = Math.max(breadth(roots), 0);
  placeRow(roots, width / 2, 0);
  let height = 0;
  for (const box of boxes) {
    placeRow(box.children, box.x, box.y + box.height + DOWN.before + DOWN.after);
    height = Math.max(height, box.y + box.height);
  }
  return { width, height };
}
