/** The issues that a validator finds in one document: the first few, and a count of the rest. */
import { count } from "../tokenizer/options.ts";

/** Issues are made only if they are kept, since their places and messages are costly. */
export class IssueList<Issue> {
  readonly issues: Issue[] = [];
  omitted = 0;
  readonly #most: number;

  constructor(maxIssues = 100) {
    this.#most = count("maxIssues", maxIssues, 1, Infinity);
  }

  add(make: () => Issue): void {
    if (this.issues.length < this.#most) this.issues.push(make());
    else this.omitted++;
  }

  /** For the fault that ends the reading. It takes the place of another if the list is full. */
  addLast(issue: Issue): void {
    this.omitted += this.issues.splice(this.#most - 1, 1, issue).length;
  }
}
