// Namespaces. The bindings are kept on the JavaScript side, and the kernel caches the namespace of each prefix.

/** The namespace slot of a prefix; -1 if it has none. */
@external("lane", "resolve") declare function resolve(prefix: i32): i32;
/** Applies a namespace declaration of the element about to open. Gives the default slot, or -1 to hand the tag over. */
@external("lane", "bind") declare function bind(id: i32, start: i32, end: i32, levels: i32): i32;
/** Ends the declarations of the element that has just closed or will not open. Gives the default slot. */
@external("lane", "unbind") declare function unbind(levels: i32): i32;

// Each prefix has a record of 8 bytes, at PREFIXES + number * 8. These are the offsets of its fields.
const NAMESPACE = 0;
/** The cached NAMESPACE is valid only while this field equals `epoch`. */
const RESOLVED_IN = 4;

/**
 * For an element that declares one prefix, the stack keeps that prefix's record. This value stands for more than one.
 */
const SEVERAL = 1;

let epoch = 0;
let defaultSlot = 0;

/** The namespace bits of an element whose name has this PREFIX; negative if `applyNamespaces` must find them. */
@inline function knownNamespace(record: i32): i32 {
  if (record == 0) return defaultSlot << URI_SHIFT;
  if (record & DECLARES) return -1;
  const words = load<u64>(record, NAMESPACE);
  return upper(words) == epoch ? <i32> words : -1;
}

/**
 * Applies the declarations of the tag whose tokens are from `first` to `end`, and gives its names their namespaces.
 * Gives what the element binds (see LENGTH_AND_BOUND), or -1 with nothing changed.
 */
function applyNamespaces(first: i32, end: i32, declares: bool, levels: i32): i32 {
  let bound = 0;
  if (declares && (bound = bindAll(first, end, levels)) == 0) return -1;
  if (resolveNames(first, end, mostPrefixed)) return bound;
  if (bound != 0) unbindAll(bound, levels);
  return -1;
}

/**
 * Sets the namespace of each prefixed name of a tag. Gives false if a prefix has no namespace, or if more than `most`
 * attributes have a prefix.
 */
@inline function resolveNames(first: i32, end: i32, most: i32): bool {
  let token = first;
  for (; token < end; token += 16) {
    const record = load<i32>(entryOf(load<i32>(token, 4)), PREFIX);
    if (record & DECLARES) {
      if (token == first) break;
      continue;
    }
    if (record == 0) continue;
    if (load<i32>(record, RESOLVED_IN) != epoch) {
      store<i32>(record, resolve((record - PREFIXES) >> 3) << URI_SHIFT, NAMESPACE);
      store<i32>(record, epoch, RESOLVED_IN);
    }
    const namespace = load<i32>(record, NAMESPACE);
    if (token != first) most--;
    if ((namespace | most) < 0) break;
    store<i32>(token, <i32> load<u8>(token) | namespace);
  }
  return token == end;
}

/**
 * Applies a tag's declarations. Gives what the element binds (see LENGTH_AND_BOUND). If one of them must be handed
 * over, it undoes them all and gives 0.
 */
function bindAll(first: i32, end: i32, levels: i32): i32 {
  let bound = 0;
  for (let token = first + 16; token < end; token += 16) {
    const id = load<i32>(token, 4), record = load<i32>(entryOf(id), PREFIX) - DECLARES;
    if (record & DECLARES) continue;
    const from = settled(load<i32>(token, 8)), to = settled(load<i32>(token, 12));
    const slot = load<i32>(token) & (ESCAPED | STORED) ? -1 : bind(id, from, to, levels);
    if (slot < 0) {
      unbindAll(SEVERAL, levels);
      return 0;
    }
    defaultSlot = slot;
    store<i32>(token, ATTRIBUTE | XMLNS_SLOT << URI_SHIFT);
    store<i32>(record, 0, RESOLVED_IN);
    bound = bound == 0 ? record : SEVERAL;
  }
  store<i32>(first, START | defaultSlot << URI_SHIFT);
  return bound;
}

function unbindAll(bound: i32, levels: i32): void {
  defaultSlot = unbind(levels);
  if (bound == SEVERAL) forgetNamespaces();
  else store<i32>(bound, 0, RESOLVED_IN);
}

function forgetNamespaces(): void {
  if (++epoch > 0) return;
  // The count has wrapped, so an old number could pass for the current one.
  memory.fill(PREFIXES, 0, NAMES - PREFIXES);
  epoch = 1;
}
