// Gives the copy beside this file the types of the npm package.
export * from "maplibre-gl";
