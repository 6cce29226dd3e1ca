import type { PageNode } from '../graph/nodes';
import type { TypedTextNet } from '../history/typed-text';
import { riskyDiscard } from '../policies/discarding/discarder';

/** Marks the toolbar icon for a tab that came back from a risky discard while its typed text is held. */
export class TextMarks {
  /** Chrome drops a tab's badge when it navigates, so each is set again for every new state of its page. */
  readonly #marked = new Map<PageNode, string>();

  constructor(
    private readonly typedText: TypedTextNet,
    private readonly markTab: (tabId: number, isMarked: boolean) => void,
  ) {}

  update(): void {
    const wanted = this.typedText.pages().filter((page) => !page.discarded && riskyDiscard.get(page).isUnseen);
    for (const page of this.#marked.keys()) if (!wanted.includes(page)) this.#unmark(page);
    for (const page of wanted) {
      const state = `${page.tabId} ${page.mainFrame?.documentId} ${page.loading}`;
      if (this.#marked.get(page) !== state) this.markTab(page.tabId, true);
      this.#marked.set(page, state);
    }
  }

  /** The user has opened the text while in the tab. */
  noteSeen(page: PageNode): void {
    if (page.discarded || !page.visible) return;
    riskyDiscard.set(page, { isUnseen: false });
    this.#unmark(page);
  }

  #unmark(page: PageNode): void {
    this.#marked.delete(page);
    this.markTab(page.tabId, false);
  }
}
