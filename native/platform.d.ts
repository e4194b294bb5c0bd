/** The folder under `prebuilds` whose addons this Node can load, such as `linux-x64` or `linuxmusl-arm64`. */
export function findPlatform(): string;
