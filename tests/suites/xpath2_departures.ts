export const DEPARTURES: Record<string, string> = {};
