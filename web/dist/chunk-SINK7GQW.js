import{v as t}from"./chunk-JUY2DIR5.js";function e({id:s,values:i}){return t("datalist",{id:s,children:i.slice(0,2e3).map(o=>t("option",{value:o},o))})}export{e as a};
