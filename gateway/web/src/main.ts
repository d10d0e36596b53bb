import { showReport } from './bed/report';
import { Station } from './station/station';
import { installBrand } from './ui/brand';

installBrand();
const query = new URLSearchParams(location.search);
if (query.has('report')) void showReport(query);
else new Station().start();
