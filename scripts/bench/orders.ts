// Sample records for the suites that query large files.

export const order = (id: number) => ({
  id,
  name: `customer ${id}`,
  email: `user${id}@example.test`,
  active: id % 3 === 0,
  total: id % 1000 + 0.25,
  tags: ["new", "priority"],
  address: { street: `${id} Mill Lane`, zip: `${10_000 + id % 80_000}` },
});

export const CSV_HEADER = "id,name,email,total\n";

export const csvRow = (id: number) =>
  `${id},"customer, ${id}",user${id}@example.test,${id % 1000}.25\n`;
