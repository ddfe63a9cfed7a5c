// Types whose members are of their own instances, or of their subtypes'.

import { createTypesCollection, define } from 'mnemonica';
import type { Removed } from 'mnemonica';
import { exact } from './exact.js';

type Book = InstanceType<typeof Book>;
const Shelf = define(
  'Shelf',
  class {
    private books: Book[] = [];
    add(book: Book) {
      return this.books.push(book);
    }
  },
);
const Book = Shelf.define('Book', function (this: { title: string; sequel?: Book }) {});
exact<string | undefined>()(new Book().sequel?.title);
exact<number>()(new Book().add(new Book()));

type Task = InstanceType<typeof Task>;
type Done = InstanceType<typeof Done>;
const Task = createTypesCollection({ flat: true }).define(
  'Task',
  function (this: { key: string; after?: Task; result?: Done }) {},
);
const Done = Task.define('Done', function (this: { key?: Removed; next: Done[] }) {});
exact<string | undefined>()(new Done().next[0].after?.key);
