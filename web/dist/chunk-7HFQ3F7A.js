import{v as s}from"./chunk-LM6JY44D.js";function n({id:e,values:o,nameOf:i}){return s("datalist",{id:e,children:o.slice(0,2e3).map(t=>s("option",{value:t,label:i?.(t)||void 0},t))})}export{n as a};
