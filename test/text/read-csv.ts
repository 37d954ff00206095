import Papa from 'papaparse';

/** The rows of a CSV text, by the names in its header. A row of another width throws. */
export function readCsv<Row = Record<string, string>>(
  text: string | Buffer,
  { numbers = false } = {},
): Row[] {
  const config = { delimiter: ',', header: true, skipEmptyLines: true, dynamicTyping: numbers };
  const { data, errors } = Papa.parse<Row>(text.toString(), config);
  if (errors.length > 0) throw new Error(`Row ${errors[0].row}: ${errors[0].message}`);
  return data;
}
