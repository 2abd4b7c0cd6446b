// Some libraries, such as mammoth, load the classes of nodes by this path.
module.exports = require("../index.js");
