// The desktop runner compiles the same tests with MSTest's namespace in place of this one.
global using nanoFramework.TestFramework;
