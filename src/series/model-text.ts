import { Document, isSeq, visit } from 'yaml';
import type { ModelSpec } from '../hmm/model.js';

/** A model as the YAML that `--model` and experiment files read: one row of numbers a line, with every digit. */
export function modelText(model: ModelSpec, comment: string): string {
  const document = new Document(model, { aliasDuplicateObjects: false });
  document.commentBefore = ` ${comment}`;
  visit(document, { Seq: (_, list) => void (list.flow = !isSeq(list.items[0])) });
  return document.toString({ lineWidth: 0, flowCollectionPadding: false });
}
